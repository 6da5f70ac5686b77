/**
 * The model to and from Avro records. It may use the model and the generated records, and no Kafka.
 */
package org.ballast.schemas.mapping;
