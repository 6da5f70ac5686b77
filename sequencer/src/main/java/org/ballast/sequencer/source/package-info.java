/**
 * Where arrivals come from, live or from history, and the clock that they are stamped by. It may use the schemas and
 * Kafka's clients.
 */
package org.ballast.sequencer.source;
