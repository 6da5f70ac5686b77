/**
 * Makes a scenario of the RTS-GMLC test system. It may use the model, tables and scenarios.
 */
package org.ballast.feeds.rts;
