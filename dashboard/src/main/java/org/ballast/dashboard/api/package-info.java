/**
 * The JSON behind each page, and the stream of events. It may use {@code follow}, {@code owner}, {@code summary},
 * {@code web}, the domain model, the schemas and Javalin. A route that answers providers shows only what its query's
 * sight allows.
 */
package org.ballast.dashboard.api;
