/**
 * Makes a scenario of a data set of RTE's ATLAS program. It may use the model, tables and the intake, and no other format.
 */
package org.ballast.feeds.atlas;
