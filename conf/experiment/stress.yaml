# @package _global_
# ADBench's stress tests, with quick detectors, on 32 of its smaller sets.
defaults:
  - override /dataset: adbench

exclude: [
  aloi, backdoor, campaign, celeba, census, cover, donors, fraud, http, magic.gamma, mammography,
  shuttle, skin, smtp, speech,
]
algorithms: [
  ucf_tabular, ucf_tabular_knn, ucf_default, knn, lof, iforest, ocsvm, cblof, hbos, ecod, pca,
]
scenario: [none, local, cluster, global, dependency, duplicated, irrelevant]
out: outputs/stress
