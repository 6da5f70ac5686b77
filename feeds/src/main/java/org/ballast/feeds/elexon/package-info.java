/**
 * Reads Elexon's balancing data for Great Britain. It may use the model, tables and the intake, and no other format.
 */
package org.ballast.feeds.elexon;
