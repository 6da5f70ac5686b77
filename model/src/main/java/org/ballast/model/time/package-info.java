/**
 * Steps, times and durations. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.time;
