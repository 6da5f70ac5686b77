/**
 * Settings, their defaults and their checks. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.settings;
