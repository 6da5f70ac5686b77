/**
 * Wires settlement to its topics and its state store. It may use the schemas and the runtime, and holds no rule
 * itself.
 */
package org.ballast.settlement.stream;
