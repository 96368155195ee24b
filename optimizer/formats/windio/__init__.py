"""windIO, the plant format of IEA Wind Task 37."""
