/**
 * Wires a fleet to the journal and to its state store. It may use the schemas and the runtime, and holds no rule
 * itself.
 */
package org.ballast.bsp.stream;
