/**
 * A process's HTTP port, which wires health, metrics and the dashboard to their routes. It may use its sub-packages,
 * the domain model, the stages' runtime and Javalin. The dashboard only reads, and uses no other stage.
 */
package org.ballast.dashboard;
