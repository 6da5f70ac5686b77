/**
 * Reads the CSV files that ENTSO-E's Transparency Platform exports, from its old site and its new one. It may use the model, tables and the intake, and no other format.
 */
package org.ballast.feeds.entsoe;
