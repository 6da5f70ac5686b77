/**
 * What the clearing does at a gate, on either engine. It may use the model and the auction, and no Kafka.
 */
package org.ballast.clearing.gate;
