/**
 * Confluent's wire format and Schema Registry API. It may use Avro and Kafka's serde interfaces.
 */
package org.ballast.schemas.registry;
