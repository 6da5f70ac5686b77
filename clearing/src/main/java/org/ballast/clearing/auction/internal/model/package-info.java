/**
 * What is true of an auction's volumes: the orders that take part, their lots, the network and the MILP of C1.
 * Internal: its types are public only for the packages of the auction, and may change in any release. It may use the
 * domain model and the optimizer's algebra, and never the search or a solver.
 *
 * <p>Each family of rows has a class, with its inequality above it, and is listed in the constructor of
 * {@code WelfareModel}. Every MILP that a search solves then has it.
 */
package org.ballast.clearing.auction.internal.model;
