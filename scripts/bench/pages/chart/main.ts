import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Title,
} from 'chart.js';

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Title,
);
const sales = [
  { monthName: 'May', unitsSold: 12 },
  { monthName: 'June', unitsSold: 19 },
  { monthName: 'July', unitsSold: 7 },
];

const chart = new Chart(document.body.appendChild(document.createElement('canvas')), {
  type: 'bar',
  data: {
    datasets: [
      { label: 'sold', data: sales, backgroundColor: 'teal', borderRadius: 8 },
      { type: 'line', label: 'trend', data: sales, borderColor: 'red', tension: 0.4 },
    ],
  },
  options: {
    animation: false,
    parsing: { xAxisKey: 'monthName', yAxisKey: 'unitsSold' },
    plugins: { title: { display: true, text: 'Sales' }, legend: { position: 'bottom' } },
    scales: { y: { ticks: { callback: (value) => `${value} u` } } },
  },
});

const add = Object.assign(document.createElement('button'), { id: 'ready', textContent: 'add' });
add.onclick = () => {
  sales.push({ monthName: 'August', unitsSold: 25 });
  chart.update();
};
document.body.append(add);
