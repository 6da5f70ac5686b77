/**
 * What all routes share: access control, the site's files and the spelling of JSON. It may use the domain model,
 * Javalin and Jackson, and no other package of the dashboard.
 */
package org.ballast.dashboard.web;
