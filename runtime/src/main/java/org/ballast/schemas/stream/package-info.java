/**
 * Builds and runs a topology of one processor, exactly once. It may use the schemas and Kafka Streams, and no stage.
 */
package org.ballast.schemas.stream;
