/**
 * What users send, and how a fault in it is told. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.input;
