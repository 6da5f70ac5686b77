/**
 * Wires the TSO's rules to topics. It may use them, the schemas and the runtime, and holds no rule itself.
 */
package org.ballast.tso.stream;
