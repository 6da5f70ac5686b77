/**
 * The auction (C1-C4). This package prices the volumes, and turns them into activations and reasons.
 * {@code internal.model} says which volumes are allowed and best, and {@code internal.search} how they are found fast.
 * It may use those two, the domain model and the optimizer, and no Kafka.
 */
package org.ballast.clearing.auction;
