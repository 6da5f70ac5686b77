/**
 * X3: what providers say to their activations. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.answer;
