/**
 * Reads and writes tables as people save them, and collects their faults. It knows no particular kind of table, and may use the model and no other package of feeds.
 */
package org.ballast.feeds.table;
