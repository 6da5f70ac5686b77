/**
 * Liveness, readiness and Prometheus metrics of a process's stages. It may use {@code web}, the domain model, the
 * stages' runtime, Javalin, Micrometer and Prometheus's client.
 */
package org.ballast.dashboard.health;
