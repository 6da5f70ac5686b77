/**
 * R1, R2 and R4: checks what a unit is committed to against its latest state, and bounds the outside bids that name
 * it. It may use the model, but not its judge of deliverability, which the audit relies on.
 */
package org.ballast.bsp.recheck;
