# @package _global_
# ADBench's Large sets: over 10,000 rows.
datasets: [
  aloi, celeba, cover, donors, fraud, http, magic.gamma, mammography, shuttle, skin, smtp,
]
