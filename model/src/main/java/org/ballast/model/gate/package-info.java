/**
 * The processes, their gates and the timetable. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.gate;
