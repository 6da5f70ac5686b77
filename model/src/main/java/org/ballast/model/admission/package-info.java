/**
 * What makes input valid, and how much of it is taken. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.admission;
