/**
 * The OpenAPI document of the routes and the AsyncAPI document of the topics, both made from the code. It may use
 * the package web, the topic catalogue and Javalin.
 */
package org.ballast.dashboard.contract;
