# Other people's files, read untouched. They are not part of the project.

step "Outside files"
real=../shared/real
if [[ -d $real ]]; then
  calibrate=(./jbang scripts/calibrate.java --design rate --hsar 0.427 --quick --out "$work/real")
  census=$real/statsnz-household-composition-2018.csv
  prints "529833    0.7258" ./jbang scripts/full-household-sweep.java --quick --households "$census" --out "$work/census"
  prints "k = 6.01" "${calibrate[@]}" data/ve-studies.csv --column 'ignore=*' --households "$census"
  prints "k = 7.58310" "${calibrate[@]}" examples/estimates.csv --households $real/malawi-household-sizes.csv
  ons=(examples/estimates.csv --households "$real/ons-2021-household-sizes.csv")
  refuses '"area_name" has "Bolton", ' "${calibrate[@]}" "${ons[@]}"
  prints "k = 5.99318" "${calibrate[@]}" "${ons[@]}" --households-where area_name=Bolton
  prints "read 22 rows" "${calibrate[@]}" $real/typhoid-vaccine-studies.xlsx --sheet efficacy \
    --where outcome=blood_culture_confirmed_typhoid_fever --where endpoint=total_individual_VE --where age_cohort=total \
    --set outcome=symptoms --measure percent --infection-share 0.5 --column 'ignore=*' \
    --column days_from=timepoint_months_authors_min --column days_to=timepoint_months_authors_max

  # A refusal lists the choices, and guesses none.
  refuses "add --sheet NAME" "${calibrate[@]}" $real/typhoid-vaccine-studies.xlsx

  # hart LABEL SHAPE [OPTION...]: the fit must match that label's rows of the reference table to 0.002.
  hart() {
    quietly ./jbang scripts/estimate.java $real/hart2022-households.csv --column immunity=doses --fit size-exponent \
      --data tests/resources/reference/one-stage --infectious-shape "$2" --column 'ignore=*' "${@:3}" --out "$work/real"
    awk -F, -v label="$1" -v shape="$2" '
      NR == FNR { for (i = 2; i <= 4; i++) found[$1, i] = $i; next }
      $1 == label && $2 == shape { for (i = 2; i <= 4; i++) good += (found[$4, i] - $(i + 3)) ^ 2 <= 0.002 ^ 2 }
      END { exit good != 12 }' "$work/real/estimates.csv" tests/resources/reference/household-fits.csv ||
      fail "the fit of $1 differs from the reference"
  }
  hart hart2022 1000
  hart hart2022 1
  hart "hart2022 Delta" 1000 --where variant=Delta

  # adjusted "LOG_LIKELIHOOD V1 V2 EXPONENT [DELTA]" [OPTION...]: each estimate must match an independent fit to 0.003.
  adjusted() {
    prints "person by person: ${1%% *}" ./jbang scripts/estimate.java $real/hart2022-households-ages.csv \
      --column immunity=doses --sampling index --fit size-exponent --data tests/resources/reference/one-stage \
      --infectious-shape 1000 --column 'ignore=*' "${@:2}" --out "$work/real"
    awk -F, -v expected="${1#* }" '
      { found[$1] = $2 }
      END {
        split("v:1 v:2 size_exponent pressure:variant=Delta", names, " ")
        for (i = split(expected, values, " "); i > 0; i--) bad += (found[names[i]] - values[i]) ^ 2 > 0.003 ^ 2
        exit bad
      }' "$work/real/estimates.csv" || fail "the fit with '${*:2}' differs from the reference"
  }
  adjusted "-228.00 0.080 0.222 0.515"
  adjusted "-224.88 0.106 0.419 0.526 1.588" --adjust variant
  adjusted "-222.27 0.216 0.328 0.476" --adjust age
  adjusted "-217.97 0.276 0.545 0.454 1.757" --adjust variant --adjust age

  geopops=(./jbang scripts/epidemic.java --population "$real/geopops-people.csv.gz" --out "$work/real"
    --group household=household --group school=sch_code)
  refuses "6,071 members, above the limit of 100; if that code means no household, add --missing 0" "${geopops[@]}"
  prints "6,002 people have no age" "${geopops[@]}" --missing 0
else
  skip "the outside files, since $real is not here"
fi
