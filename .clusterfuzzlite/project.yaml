language: go
sanitizers: [address]
