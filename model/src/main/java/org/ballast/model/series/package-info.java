/**
 * Values over time: updates, the timelines that they leave, and profiles by step. It may use only the JDK and the
 * rest of the model.
 */
package org.ballast.model.series;
