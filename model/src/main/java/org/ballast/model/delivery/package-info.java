/**
 * D1-D7 as a judge of moves. No code that makes a move may use it, so that it stays independent. It may use only the
 * JDK and the rest of the model.
 */
package org.ballast.model.delivery;
