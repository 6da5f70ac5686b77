/**
 * Reaches a cluster or embeds one, sends it input and reads its results. It may use the schemas and the feeds. Only
 * the embedded broker touches the internals of Kafka.
 */
package org.ballast.cli.cluster;
