/**
 * The Java API: runs a scenario in this process and gives its results. It calls the stages' rules, and may use no
 * broker, web server or command line.
 */
package org.ballast.engine;
