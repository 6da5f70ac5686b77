/**
 * An area's need, and the partial sums that it is made from. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.need;
