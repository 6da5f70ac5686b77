/**
 * T1: adds up the partitions' shares of an area. It may use only the model.
 */
package org.ballast.tso.need;
