/**
 * What all routes share: tokens and access control, the description of a route, event streams, the site's files and
 * the spelling of JSON. It may use the domain model, Avro, Javalin and Jackson, and no other package of the
 * dashboard.
 */
package org.ballast.dashboard.web;
