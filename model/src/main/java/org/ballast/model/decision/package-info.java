/**
 * What decisions give: activations, results, and the outputs that take them. It may use only the JDK and the rest of
 * the model.
 */
package org.ballast.model.decision;
