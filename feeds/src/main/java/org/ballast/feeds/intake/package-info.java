/**
 * What every reader of an outside format shares: the known units and zones, the inputs and warnings read so far, and what earlier files left. It may use the model and tables.
 */
package org.ballast.feeds.intake;
