/**
 * The routes for programs: posts that go to the input topics, and feeds of each provider's own records. It may use
 * the packages owner, follow and web, the domain model, the topic catalogue and Javalin. It alone of the dashboard
 * writes to Kafka.
 */
package org.ballast.dashboard.door;
