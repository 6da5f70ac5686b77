/**
 * What the orders of BSPs and TSOs have in common. It may use only the JDK and the rest of the model.
 */
package org.ballast.model.bidding;
