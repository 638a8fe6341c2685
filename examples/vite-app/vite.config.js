import closurize from 'closurize/vite';

export default { plugins: [closurize()] };
