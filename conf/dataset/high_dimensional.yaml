# @package _global_
# ADBench's High-dimensional sets: over 50 features.
datasets: [
  backdoor, campaign, census, internetads, mnist, musk, optdigits, spambase, speech,
]
