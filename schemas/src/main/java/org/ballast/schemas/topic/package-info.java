/**
 * The catalogue of topics, and the clients that create, write and read them. It may use the other packages of the
 * schemas and Kafka's clients.
 */
package org.ballast.schemas.topic;
