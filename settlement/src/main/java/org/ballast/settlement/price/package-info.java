/**
 * V4: the imbalance price of one period, by each method. It may use only the model.
 */
package org.ballast.settlement.price;
