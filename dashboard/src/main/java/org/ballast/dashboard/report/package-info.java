/**
 * Writes a run's overview as one HTML file that needs no server. It may use {@code summary}, {@code web} and the domain
 * model, and no Kafka.
 */
package org.ballast.dashboard.report;
