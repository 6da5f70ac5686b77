/**
 * Makes a scenario of a solved PyPSA network that was exported as CSV. It may use the model, tables and the intake, and no other format.
 */
package org.ballast.feeds.pypsa;
