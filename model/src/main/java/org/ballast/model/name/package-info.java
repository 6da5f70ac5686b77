/**
 * How constants are spelt, and how an unknown name is reported. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.name;
