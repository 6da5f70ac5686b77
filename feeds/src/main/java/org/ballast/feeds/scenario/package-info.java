/**
 * Reads and writes a scenario: its settings, units, series and orders. It may use the model and tables, and knows no outside format.
 */
package org.ballast.feeds.scenario;
