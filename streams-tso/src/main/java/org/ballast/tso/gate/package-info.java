/**
 * What an area does at a gate, on either engine. It may use the model and the TSO's other rules, and no Kafka.
 */
package org.ballast.tso.gate;
