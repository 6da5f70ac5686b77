/**
 * Tails a namespace's topics into a bounded history, and reads ranges of them back on demand. It may use
 * {@code summary}, the domain model, the schemas, the stages' runtime and Kafka's consumer, and no web server.
 */
package org.ballast.dashboard.follow;
