/**
 * How the optimum of the mechanism's model is found: plainly, or fast on the units that can matter. Nothing here
 * changes what is allowed or what it costs. Internal: its types are public only for the mechanism, and may change in
 * any release. It may use {@code internal.model}, the domain model and the optimizer, and reads the clock only for the
 * time limit.
 *
 * <p>The fast search's bounds rest on the balance being the only tie between units, and on there being none in the
 * tail.
 */
package org.ballast.bm.mechanism.internal.search;
