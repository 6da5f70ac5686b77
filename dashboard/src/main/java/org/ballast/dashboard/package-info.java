/**
 * A process's HTTP port, which wires health, metrics, the dashboard and the door for programs to their routes. It
 * may use its sub-packages, the domain model, the stages' runtime, Javalin and Jetty. It uses no other stage.
 */
package org.ballast.dashboard;
