/**
 * Writes, reads and compares the result files of a run. It may use the model, tables and scenarios, and no outside format.
 */
package org.ballast.feeds.result;
