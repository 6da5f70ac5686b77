/**
 * B1-B14: a unit's orders. It may use the model, but not its judge of deliverability.
 */
package org.ballast.bsp.order;
