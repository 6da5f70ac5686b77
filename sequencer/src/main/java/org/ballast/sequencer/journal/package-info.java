/**
 * The sequencer as a stage: it writes the journal and releases decisions in transactions. It may use the other
 * packages of the sequencer, the runtime and Kafka's clients.
 */
package org.ballast.sequencer.journal;
