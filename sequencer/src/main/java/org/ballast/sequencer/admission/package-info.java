/**
 * Decides which input enters the journal. It may use only the model.
 */
package org.ballast.sequencer.admission;
