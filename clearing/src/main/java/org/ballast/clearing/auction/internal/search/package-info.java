/**
 * How the best volumes are found and put in whole kW: plainly, or fast on the lots near the margin. Internal: its types
 * are public only for the auction, and may change in any release. It may use {@code internal.model}, the domain model
 * and the optimizer, and reads the clock only for the time limit.
 *
 * <p>{@code Dispatch}, which finishes every solution, and the bound of {@code Regrets} do not read the model's rows.
 * They rest on zones' balances and borders being the only ties between bundles of lots.
 */
package org.ballast.clearing.auction.internal.search;
