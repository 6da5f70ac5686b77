/**
 * The JSON behind each page, and the stream of events. It may use {@code follow}, {@code summary}, {@code web}, the
 * domain model, the schemas and Javalin.
 */
package org.ballast.dashboard.api;
