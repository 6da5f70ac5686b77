/**
 * The Balancing Mechanism (M1-M6) and its simulations (T4). This package decides which windows are solved, then rounds,
 * checks, costs and explains the solution. {@code internal.model} says what is true, and {@code internal.search} how
 * the optimum is found fast. It may use those two, the domain model and the optimizer, and no Kafka.
 */
package org.ballast.bm.mechanism;
