/**
 * Orders, their couplings and the limits that shaped them. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.order;
