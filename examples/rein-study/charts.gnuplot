# Run in the folder that ReinStudy wrote. Draws rein-week.svg and rein-coverage.svg.
set datafile separator tab
set key autotitle columnhead
set grid lc "#dddddd" dt 1
set border 3
set tics nomirror
do for [i=1:5] { set linetype i lw 1.5 lc rgb word("#777777 #e69f00 #d55e00 #0072b2 #000000", i) }

set terminal svg size 760,700 font "sans-serif,12" background "white"
set output "rein-week.svg"
set multiplot layout 2,1
set key below horizontal
set ylabel "bottleneck utilization"
set xlabel "hour of the week"
set xrange [0:168]
set xtics 24
set yrange [0:*]
set title "The worst single cut"
plot for [i=2:6] "one-cut.tsv" using 1:i with lines lt i-1
set title "The worst two cuts that leave the network whole"
plot for [i=2:6] "two-cuts.tsv" using 1:i with lines lt i-1
unset multiplot

set terminal svg size 760,340 font "sans-serif,12" background "white"
set output "rein-coverage.svg"
unset title
set xrange [30:100]
set xtics 10
set xlabel "coverage (%)"
set ylabel "ratio, or paths per demand"
plot "coverage.tsv" using 1:3 with linespoints lt 3 pt 7 title "oblivious ratio of the paths", \
    "" using 1:4 with lines lt 1 dt 2 title "bound of Lemma 1", \
    "" using 1:2 with linespoints lt 4 pt 5 title "paths per demand"
