# @package _global_
# ADBench's Medium sets: 1,001 to 10,000 rows.
datasets: [
  annthyroid, cardio, cardiotocography, fault, landsat, letter, pageblocks, pendigits, satellite,
  satimage-2, thyroid, vowels, waveform, wilt, yeast,
]
