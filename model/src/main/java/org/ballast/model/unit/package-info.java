/**
 * A unit: its standing data, its state at a gate and its prices. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.unit;
