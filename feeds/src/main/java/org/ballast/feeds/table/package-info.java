/**
 * Reads and writes tables as people save them, as CSV, workbooks or Parquet, and collects their faults. It may use the model and no other package of feeds.
 */
package org.ballast.feeds.table;
