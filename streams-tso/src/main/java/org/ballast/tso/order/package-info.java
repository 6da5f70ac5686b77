/**
 * T2-T6: how a TSO bids for its need. It may use only the model.
 */
package org.ballast.tso.order;
