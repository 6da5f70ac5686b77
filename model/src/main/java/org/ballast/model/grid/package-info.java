/**
 * The power grid as data: its buses and lines, the records in which it travels, what the fleet tells of it at a
 * gate, and the flows that result. It computes no flow.
 */
package org.ballast.model.grid;
