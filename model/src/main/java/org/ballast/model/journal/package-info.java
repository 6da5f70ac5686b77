/**
 * The events that make up the history. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.journal;
