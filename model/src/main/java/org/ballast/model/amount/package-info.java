/**
 * The rounding of power and money. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.amount;
